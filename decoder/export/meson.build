decoder_sources += files(
  'account.c',
  'convert.c',
  'guard.c',
  'json-analysis.c',
  'json-model.c',
  'json-value.c',
  'memory.c',
  'names.c',
  'plan.c',
  'ranges.c',
  'staged.c',
  'write.c',
)
