decoder_sources += files(
  'histogram-paint.c',
  'histogram.c',
  'paint.c',
  'palette.c',
  'peaks.c',
  'svg.c',
  'tally.c',
)
