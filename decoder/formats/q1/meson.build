formats += 'q1'
decoder_sources += files(
  '../../signal/wear.c',
  'q1-charset.c',
  'q1-content.c',
  'q1-encoder.c',
  'q1-entry.c',
  'q1-explain.c',
  'q1-files.c',
  'q1-format.c',
  'q1-framing.c',
  'q1-geometry.c',
  'q1-index.c',
  'q1-listed.c',
  'q1-loader.c',
  'q1-plan.c',
)
