ui_sources += files('flx-search-bar.c', 'flx-search-view.c')
