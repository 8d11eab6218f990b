map: {dimensions: [5, 4], obstacles: [[1, 1]]}
schedule:
  a:
  - {x: 2, y: 0, t: 0}
  - {x: 2, y: 1, t: 3}
