ui_sources += files('flx-diagnoses.c', 'flx-finding-rows.c', 'flx-findings-view.c')
