decoder_sources += files(
  'q1-account.c',
  'q1-bin.c',
  'q1-boundary.c',
  'q1-cache.c',
  'q1-charset.c',
  'q1-content.c',
  'q1-demo-files.c',
  'q1-demo.c',
  'q1-encoder.c',
  'q1-entry.c',
  'q1-explain.c',
  'q1-files.c',
  'q1-format.c',
  'q1-framing.c',
  'q1-geometry.c',
  'q1-index.c',
  'q1-list-write.c',
  'q1-list.c',
  'q1-listed.c',
  'q1-loader.c',
  'q1-plan.c',
  'q1-remaster.c',
  'q1-scanner.c',
  'q1-source.c',
  'q1-unlisted.c',
  'q1-unwritten.c',
)
containers += ['q1_bin', 'q1_cache', 'q1_list']
formats += 'q1'

subdir('content')
