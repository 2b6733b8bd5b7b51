# An engine whose patterns match walks.
version: 1
rulings:
  morphism: walks
