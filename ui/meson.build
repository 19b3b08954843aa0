ui_sources = files(
  'flx-document.c',
  'flx-job.c',
  'flx-load.c',
  'flx-selection.c',
  'flx-widgets.c',
)

subdir('charts')
subdir('workbench')

ui_include = include_directories('.')
ui_deps = [fluxlens_dep, gtk_dep]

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
