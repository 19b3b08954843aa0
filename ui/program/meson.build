ui_sources += files('flx-listing-rows.c', 'flx-memory-map.c', 'flx-program-view.c')
