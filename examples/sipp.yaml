start: [0, 0]
goal: [4, 0]
environment:
  size: [5, 3]
  obstacles:
    - [2, 1]
    - [2, 2]
  collisionIntervals:
    - location: [2, 0]
      intervals:
        - [1, 5]
        - [20, 2147483647]
