/* The advice is in decoder/diagnosis. */
