decoder_sources += files('decode.c', 'detect.c', 'strangers.c')
