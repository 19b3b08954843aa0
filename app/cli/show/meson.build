cli_show_sources = files('dump.c', 'fields.c', 'file.c', 'layout.c', 'program.c', 'record.c')
