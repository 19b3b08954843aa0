decoder_sources += files('container.c')

subdir('flux')
subdir('microdrive')
subdir('q1')
subdir('sharp')
