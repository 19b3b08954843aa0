ui_sources += files('flx-palette.c')
