# Each folder adds its files to decoder_sources, and its containers and formats to these tables.
decoder_sources = []
containers = []
formats = []

subdir('analysis')
subdir('audit')
subdir('charts')
subdir('containers')
subdir('diagnosis')
subdir('export')
subdir('formats')
subdir('model')
subdir('pipeline')
subdir('recovery')
subdir('shelf')
subdir('signal')
subdir('source')
subdir('system')
subdir('wear')

tables = configuration_data()
foreach macro, names : {'FLX_EACH_CONTAINER(X)': containers, 'FLX_EACH_FORMAT(X)': formats}
  calls = []
  foreach name : names
    calls += 'X(@0@)'.format(name)
  endforeach
  tables.set(macro, ' '.join(calls))
endforeach
configure_file(output: 'tables.h', configuration: tables)

public_include = include_directories('include')
private_include = include_directories('.', '..')
decoder_deps = [gio_dep, json_dep, archive_dep, sqlite_dep, math_dep]

decoder_objects = static_library(
  'fluxlens-private',
  decoder_sources,
  include_directories: [public_include, private_include],
  dependencies: decoder_deps,
  c_args: '-DG_LOG_DOMAIN="Fluxlens"',
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

libfluxlens = shared_library(
  'fluxlens',
  link_whole: decoder_objects,
  dependencies: decoder_deps,
  version: '0.1.0',
  install: true,
)

# The programs see the public API alone; tests may reach inside.
fluxlens_dep = declare_dependency(
  link_with: libfluxlens,
  include_directories: [public_include, config_include],
  dependencies: [gio_dep, math_dep],
)
fluxlens_private_dep = declare_dependency(
  link_with: decoder_objects,
  include_directories: [public_include, private_include],
  dependencies: decoder_deps,
)
