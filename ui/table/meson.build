ui_sources += files('flx-table.c', 'flx-text-painter.c')
