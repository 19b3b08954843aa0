subdir('library')
subdir('man')

if gtk_dep.found()
  subdir('desktop')
  subdir('icons')
  subdir('syntax')
  subdir('window')
endif
