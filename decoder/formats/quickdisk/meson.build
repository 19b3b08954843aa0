decoder_sources += files(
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
  'qd-order.c',
  'qd-place.c',
  'qd-read.c',
  'qd-scan.c',
  'qd-stream.c',
  'quickdisk.c',
)
formats += 'quickdisk'
