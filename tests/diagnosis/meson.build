unit_tests += {'wear-channel': files('test-channel.c')}
