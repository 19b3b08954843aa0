portable_platform = files('platform-portable.c')
use_linux = host_machine.system() == 'linux' and not get_option('portable')

decoder_sources += files('files.c', 'identity.c', 'parallel.c')
decoder_sources += use_linux ? files('platform-linux.c') : portable_platform
