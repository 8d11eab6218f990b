meta: &d {during: &w [[1, 2]]}
obstacles:
- <<: *d
  polygon: [[1, 0], [6, 0], [6, 6], [1, 6]]
  holes: [[[2, 1], [4, 1], [4, 4], [2, 4]]]
- {cells: [1, 9, 2, 9], during: *w}
