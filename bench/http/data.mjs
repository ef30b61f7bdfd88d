// What every server holds and computes. Rows have a secret field that no reply may show.
export const rows = Array.from({ length: 100 }, (_, index) => ({
  id: index + 1,
  name: `User number ${index + 1}`,
  email: `user${index + 1}@example.com`,
  role: index % 10 === 0 ? 'admin' : 'member',
  active: index % 3 !== 0,
  score: index * 1.5,
  passwordHash: `secret-${index}`,
}))

export const rowOf = (id) => rows[(id - 1) % rows.length]

export const visible = ({ id, name, email, role, active, score }) => ({
  id,
  name,
  email,
  role,
  active,
  score,
})

export const totalOf = ({ items }) => ({
  total: items.reduce((sum, { qty, price }) => sum + qty * price, 0),
})
