desktop_entry = files(app_id + '.desktop')
metainfo = files(app_id + '.metainfo.xml')

install_data(desktop_entry, install_dir: get_option('datadir') / 'applications')
install_data(metainfo, install_dir: get_option('datadir') / 'metainfo')
install_data(app_id + '.xml', install_dir: get_option('datadir') / 'mime/packages')
meson.add_install_script('refresh-caches', get_option('datadir'))

if get_option('tests')
  # The project has no homepage, which AppStream 1.0 takes for a fault. Older versions refuse to
  # override a tag that they do not know.
  appstream = find_program('appstreamcli', version: '>= 1.0', required: false)
  no_homepage = appstream.found() ? ['--override=url-homepage-missing=info'] : []
  validators = {
    'desktop-file-validate': [desktop_entry],
    'appstreamcli': ['validate', '--no-net', no_homepage, metainfo],
  }
  foreach name, arguments : validators
    validator = find_program(name, required: false)
    if validator.found()
      test(name, validator, args: arguments, suite: 'resources')
    endif
  endforeach
endif
