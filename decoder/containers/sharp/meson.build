decoder_sources += files(
  'd88-write.c',
  'd88.c',
  'mz80k-raw.c',
  'qd-bit-stream.c',
  'qd-image.c',
  'qd-write.c',
)
containers += ['d88', 'flashfloppy_qd', 'hxc_qd', 'mz80k_raw', 'mzq', 'qdf']
