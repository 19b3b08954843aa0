desktop_entry = files(app_id + '.desktop')
metainfo = files(app_id + '.metainfo.xml')

install_data(desktop_entry, install_dir: get_option('datadir') / 'applications')
install_data(metainfo, install_dir: get_option('datadir') / 'metainfo')
install_data(app_id + '.xml', install_dir: get_option('datadir') / 'mime/packages')
meson.add_install_script('refresh-caches', get_option('datadir'))

if get_option('tests')
  validators = {
    'desktop-file-validate': [desktop_entry],
    'appstreamcli': ['validate', '--no-net', metainfo],
  }
  foreach name, arguments : validators
    validator = find_program(name, required: false)
    if validator.found()
      test(name, validator, args: arguments, suite: 'resources')
    endif
  endforeach
endif
