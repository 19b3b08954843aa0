decoder_sources += files(
  'mdv-content.c',
  'mdv-convert.c',
  'mdv-demo.c',
  'mdv-directory.c',
  'mdv-encoder.c',
  'mdv-explain.c',
  'mdv-file.c',
  'mdv-format.c',
  'mdv-header.c',
  'mdv-loop.c',
  'mdv-remnants.c',
  'mdv-sector.c',
  'mdv-sectors.c',
  'mdv-sums.c',
  'mdv-volume.c',
)
formats += 'microdrive'
