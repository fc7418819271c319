- id: cdmer
  name: cdmer validate
  description: Check the CDM projects whose file or logs have changed.
  entry: cdmer validate --allow-none
  language: python
  files: '(^|/)project\.ya?ml$|\.cdm\.yaml$|(?i:\.(csv|tsv|txt|xlsx|xlsm|xls|ods))$'
  require_serial: true
