# What files mean, as far as that is the same on every medium.
