ui_sources = files(
  'flx-badge.c',
  'flx-details-view.c',
  'flx-document.c',
  'flx-drawing.c',
  'flx-file-browser.c',
  'flx-file-columns.c',
  'flx-item.c',
  'flx-job.c',
  'flx-load.c',
  'flx-piece.c',
  'flx-reading-words.c',
  'flx-record-bar.c',
  'flx-row-list.c',
  'flx-selection.c',
  'flx-view.c',
  'flx-widgets.c',
  'flx-words.c',
)

subdir('bytes')
subdir('charts')
subdir('compare')
subdir('content')
subdir('edit')
subdir('findings')
subdir('program')
subdir('readings')
subdir('search')
subdir('shelf')
subdir('table')

ui_include = include_directories('.')
ui_deps = [fluxlens_dep, gtk_dep, source_view_dep]

fluxlens_ui_dep = declare_dependency(
  link_with: static_library(
    'fluxlens-ui',
    ui_sources,
    include_directories: ui_include,
    dependencies: ui_deps,
  ),
  include_directories: ui_include,
  dependencies: ui_deps,
)
