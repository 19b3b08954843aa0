project(
  'fluxlens',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Let float loops vectorise, with the same results on every processor.
    '-ffp-contract=off',
    '-fno-math-errno',
    '-fno-trapping-math',
  ),
  language: 'c',
)

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-glib-1.0', include_type: 'system')
archive_dep = dependency('libarchive', include_type: 'system')
sqlite_dep = dependency('sqlite3', include_type: 'system')
math_dep = cc.find_library('m')
gtk_dep = dependency('gtk4', version: '>= 4.8', required: get_option('gui'), include_type: 'system')
source_view_dep = dependency('gtksourceview-5', required: gtk_dep.found(), include_type: 'system')

app_id = 'org.fluxlens.Fluxlens'
config = configuration_data()
config.set_quoted('FLX_VERSION', meson.project_version())
config.set_quoted('FLX_APP_ID', app_id)
configure_file(output: 'config.h', configuration: config)
config_include = include_directories('.')

subdir('decoder')
subdir('app/cli')
subdir('resources')
if gtk_dep.found()
  subdir('ui')
  subdir('app')
endif
if get_option('tests')
  subdir('tests')
endif
