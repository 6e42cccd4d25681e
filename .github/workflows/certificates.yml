name: certificates

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Check with the standard library alone
        run: python -S -m ep_verify.checker certificates/*.cert.json
      - run: python -m pip install .
      - name: Check with the command
        run: epverify check certificates --junit certificates.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: certificates-report
          path: certificates.xml
