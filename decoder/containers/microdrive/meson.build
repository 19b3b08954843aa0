decoder_sources += files(
  'mdv-mdump.c',
  'mdv-raw.c',
  'mdv-slots.c',
  'mdv-spectrum.c',
  'mdv-tape.c',
)
containers += ['mdi', 'mdr', 'mdump', 'mdvraw', 'mpd', 'qlay']
