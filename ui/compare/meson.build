ui_sources += files('flx-compare-window.c', 'flx-diff-rows.c', 'flx-diff-view.c')
