// Calls every operation through the SDK that orval made. It is compiled beside that SDK.
import * as sdk from './sdk'
import * as sent from '../sent'

const oauth = { headers: { authorization: 'Bearer token' } }
const key = { headers: { api_key: 'key' } }
const { caption, marks, photo } = sent

sent.same<sdk.AddPhotosBody['photo'], Blob | File>()
sent.same<sdk.Animal, sdk.Cat | sdk.Dog>()
sent.same<sdk.Pet['category'], sdk.Category | null | undefined>()
sent.same<sdk.Visit['weights'][string], number>()

/** orval gives a stream of events as one text, once it has ended. */
async function watchArrivals() {
  const { status, data } = await sdk.watchArrivals()
  return { status, data: JSON.parse(/^data: (.*)/m.exec(String(data))![1]) }
}

export const calls = {
  updatePet: () => sdk.updatePet(sent.pet, oauth),
  addPet: () => sdk.addPet(sent.pet, oauth),
  findPetsByStatus: () => sdk.findPetsByStatus({ status: 'sold' }, oauth),
  findPetsByTags: () => sdk.findPetsByTags({ tags: ['a', 'b'] }, oauth),
  getPetById: () => sdk.getPetById(7, key),
  updatePetWithForm: () => sdk.updatePetWithForm(1, { name: 'Max' }, oauth),
  deletePet: () => sdk.deletePet(1, oauth),
  uploadFile: () => sdk.uploadFile(1, { note: 'a' }, photo, oauth),
  getInventory: () => sdk.getInventory(key),
  placeOrder: () => sdk.placeOrder(sent.order),
  getOrderById: () => sdk.getOrderById(1),
  deleteOrder: () => sdk.deleteOrder(1),
  createUser: () => sdk.createUser(sent.user),
  createUsersWithListInput: () => sdk.createUsersWithListInput([sent.user]),
  loginUser: () => sdk.loginUser(sent.user),
  logoutUser: () => sdk.logoutUser(),
  getUserByName: () => sdk.getUserByName('ada'),
  updateUser: () => sdk.updateUser('ada', sent.user),
  deleteUser: () => sdk.deleteUser('ada'),
  addVisit: () => sdk.addVisit(sent.visit),
  changeVisit: () => sdk.changeVisit(sent.visitId, { size: {} }),
  searchVisits: () => sdk.searchVisits(sent.search),
  addNote: () => sdk.addNote(sent.note),
  signUp: () => sdk.signUp(sent.signup),
  addPhotos: () => sdk.addPhotos({ photo, more: [photo], caption, marks }),
  setAvatar: () => sdk.setAvatar({ name: 'Ada', photo }),
  addOwner: () => sdk.addOwner({ 'owner[name]': 'Ada', 'owner[photo]': photo }),
  getSession: () => sdk.getSession({ headers: { authorization: 'Token abc', 'x-branch': '3' } }),
  getReport: () => sdk.getReport(),
  getScan: () => sdk.getScan(),
  watchArrivals,
}
