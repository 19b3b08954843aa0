decoder_sources += files(
  'catweasel.c',
  'kryoflux-write.c',
  'kryoflux.c',
  'listing.c',
)
containers += ['catweasel', 'kryoflux']
