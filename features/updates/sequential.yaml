version: 1
rulings:
  set_items: sequential
