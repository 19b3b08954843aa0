install_subdir(
  meson.project_source_root() / 'decoder/include/fluxlens',
  install_dir: get_option('includedir'),
)

import('pkgconfig').generate(
  name: 'Fluxlens',
  filebase: 'fluxlens',
  description: 'Decodes flux captures and images of vintage disks',
  libraries: ['-L${libdir}', '-lfluxlens'],
  requires: ['gio-2.0 >=2.74', 'json-glib-1.0'],
  version: meson.project_version(),
)
