unit_tests += {'ibm': files('../sharp/fixtures.c', 'test-ibm.c')}
