decoder_sources += files('mz-characters.c', 'mz-demo.c', 'mz-file.c', 'mz-header.c')
