decoder_sources += files('mz-basic-tokens.c', 'mz-basic.c', 'mz-characters.c', 'mz-demo.c', 'mz-file.c', 'mz-header.c')
