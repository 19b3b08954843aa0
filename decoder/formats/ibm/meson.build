decoder_sources += files(
  'd88-write.c',
  'd88.c',
  'dsk.c',
  'ibm-cache.c',
  'ibm-convert.c',
  'ibm-density.c',
  'ibm-encode.c',
  'ibm-explain.c',
  'ibm-framing.c',
  'ibm-geometry.c',
  'ibm-image.c',
  'ibm-layout.c',
  'ibm-relatives.c',
  'ibm-slots.c',
  'ibm-tracks.c',
  'ibm.c',
  'imd-write.c',
  'imd.c',
  'img-write.c',
  'img.c',
)
containers += ['d88', 'dsk', 'ibm_cache', 'imd', 'img']
formats += 'ibm'
