"""The answer in a certificate as data, for a spreadsheet or a program."""
