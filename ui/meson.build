ui_sources = []

# What every view is built on. Their headers are included by name alone.
subdir('document')
subdir('widgets')

subdir('bytes')
subdir('charts')
subdir('compare')
subdir('content')
subdir('edit')
subdir('files')
subdir('findings')
subdir('program')
subdir('readings')
subdir('record')
subdir('repair')
subdir('search')
subdir('shelf')
subdir('table')

ui_include = include_directories('.', 'document', 'widgets')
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
