decoder_sources += files('decode.c', 'detect.c', 'open.c')
