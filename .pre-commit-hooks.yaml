- id: cdmer
  name: cdmer validate
  description: Check the CDM projects whose file, logs or report texts have changed.
  entry: cdmer validate --allow-none
  language: python
  files: '(^|/)project\.ya?ml$|\.cdm\.yaml$|(?i:\.(csv|tsv|txt|xlsx|xlsm|xls|ods|md|markdown|png|jpg|jpeg))$'
  require_serial: true
