decoder_sources += files(
  'apply-files.c',
  'apply-records.c',
  'audit.c',
  'beside.c',
  'describe.c',
  'json-text.c',
  'members.c',
  'parse.c',
  'print.c',
  'repair.c',
  'store.c',
  'sum.c',
  'tie.c',
)
decoder_sources += files('../export/report/damage-html.c', '../export/report/redact.c')
