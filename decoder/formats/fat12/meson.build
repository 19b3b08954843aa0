decoder_sources += files(
  'fat-chain.c',
  'fat-charset.c',
  'fat-directory.c',
  'fat-entry.c',
  'fat-explain.c',
  'fat-files.c',
  'fat-remnants.c',
  'fat-table.c',
  'fat-volume.c',
  'fat12.c',
)
formats += 'fat12'
