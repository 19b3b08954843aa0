ui_sources += files(
  'flx-field-rows.c',
  'flx-layout-dialog.c',
  'flx-source-view.c',
  'flx-table-view.c',
  'flx-text-marks.c',
  'flx-text-view.c',
)
ui_sources += syntax_resources
