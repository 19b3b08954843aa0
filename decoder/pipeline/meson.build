decoder_sources += files(
  'agreement.c',
  'cross-check.c',
  'decode.c',
  'detect.c',
  'majority.c',
  'one-disk.c',
  'override.c',
  'read.c',
  'series.c',
  'sort-reads.c',
)
