decoder_sources += files(
  'base.c',
  'disk.c',
  'file.c',
  'finding.c',
  'flux.c',
  'place.c',
  'reading.c',
  'record.c',
  'span.c',
  'summary.c',
  'text.c',
  'track.c',
)
