- id: epverify-check
  name: check epverify certificates
  description: Check each staged certificate in exact arithmetic.
  entry: epverify check
  language: python
  files: '(?i)\.cert\.json$'
  require_serial: true
