containers += ['q1_bin', 'q1_list']
decoder_sources += files('q1-bin.c', 'q1-list-write.c', 'q1-list.c', 'q1-scanner.c')
