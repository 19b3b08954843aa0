ui_sources += files(
  'flx-details-view.c',
  'flx-record-bar.c',
)
