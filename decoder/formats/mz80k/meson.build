decoder_sources += files(
  'mz80k-bitmap.c',
  'mz80k-chain.c',
  'mz80k-demo.c',
  'mz80k-directory.c',
  'mz80k-encode.c',
  'mz80k-explain.c',
  'mz80k-raw.c',
  'mz80k-remnants.c',
  'mz80k-volume.c',
  'mz80k.c',
)
containers += ['mz80k_raw']
formats += 'mz80k'
