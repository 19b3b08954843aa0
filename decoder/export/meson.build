decoder_sources += files(
  'account.c',
  'convert.c',
  'guard.c',
  'json-analysis.c',
  'json-model.c',
  'json-value.c',
  'memory.c',
  'names.c',
  'notice.c',
  'plan.c',
  'staged.c',
  'write.c',
)

subdir('report')
