# A yard with a moving forklift and a spill whose hazard rises and falls. Metres and seconds.
version: 1
speed: 1
robot: [0.6, 0.6]
bounds: [0, 0, 20, 10]
start: [1, 5]
goal: [19, 5]
obstacles:
  - id: forklift
    track: [[6, 9, 0], [6, 1, 10], [9, 1, 14]]
    size: [2, 3]
  - id: spill
    box: [12, 0, 15, 8]
    risk: [[0, 0], [10, 0.8], [30, 0]]
