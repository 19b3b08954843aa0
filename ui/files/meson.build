ui_sources += files(
  'flx-file-browser.c',
  'flx-file-columns.c',
)
