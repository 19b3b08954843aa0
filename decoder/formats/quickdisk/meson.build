decoder_sources += files(
  'qd-bit-stream.c',
  'qd-cells.c',
  'qd-combine.c',
  'qd-convert.c',
  'qd-demo.c',
  'qd-encode.c',
  'qd-explain.c',
  'qd-files.c',
  'qd-findings.c',
  'qd-flux.c',
  'qd-frame.c',
  'qd-image.c',
  'qd-order.c',
  'qd-place.c',
  'qd-probe.c',
  'qd-read.c',
  'qd-scan.c',
  'qd-stream.c',
  'qd-write.c',
  'quickdisk.c',
)
containers += ['flashfloppy_qd', 'hxc_qd', 'mzq', 'qdf']
formats += 'quickdisk'
