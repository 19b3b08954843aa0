cli_show_sources = files('dump.c', 'file.c', 'program.c', 'record.c')
