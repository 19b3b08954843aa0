decoder_sources += files(
  'apply-files.c',
  'apply-records.c',
  'audit.c',
  'beside.c',
  'describe.c',
  'json-text.c',
  'parse.c',
  'print.c',
  'store.c',
  'tie.c',
)
