unit_tests += {'model': files('test-model.c')}
