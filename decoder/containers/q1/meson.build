containers += ['q1_bin']
decoder_sources += files('q1-bin.c')
