# How many pods serve the shop.
replicas: 2
