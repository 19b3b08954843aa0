sharp_fixtures = files('fixtures.c')
quickdisk_fixtures = sharp_fixtures + files('qd-fixtures.c')

unit_tests += {
  'mz80k': sharp_fixtures + files('test-mz80k.c'),
  'quickdisk-damage': quickdisk_fixtures + files('test-qd-damage.c'),
  'quickdisk-flux': quickdisk_fixtures + files('test-qd-flux.c'),
  'quickdisk-images': quickdisk_fixtures + files('test-qd-images.c'),
  'quickdisk-relatives': quickdisk_fixtures + files('test-qd-relatives.c'),
  'quickdisk-unread': quickdisk_fixtures + files('test-qd-unread.c'),
  'sharp-tape': sharp_fixtures + files('test-tape.c'),
  'sharp-corpus': sharp_fixtures + files('test-corpus.c'),
}
