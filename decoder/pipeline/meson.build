decoder_sources += files('decode.c', 'detect.c', 'open.c', 'parallel.c', 'strangers.c')
