ui_sources += files('flx-advice-view.c', 'flx-findings-view.c')
