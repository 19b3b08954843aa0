ui_sources += files('flx-search-view.c')
