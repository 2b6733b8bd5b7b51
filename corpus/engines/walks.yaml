# Ladybug matches walks by design.
version: 1
rulings:
  morphism: walks
