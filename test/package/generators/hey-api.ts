// Calls every operation through the SDK that hey-api made. It is compiled beside that SDK.
import * as sdk from './sdk'
import { client } from './sdk/client.gen'
import * as sent from '../sent'

client.setConfig({
  auth: ({ name }) => (name === 'api_key' ? 'key' : name ? 'Token abc' : 'token'),
})
const { caption, marks, photo } = sent
const [pet, order, user] = [{ petId: 1 }, { orderId: 1 }, { username: 'ada' }]

sent.same<sdk.AddPhotosData['body']['photo'], Blob | File>()
sent.same<sdk.GetPetByIdResponse, sdk.Pet>()
sent.same<sdk.Animal, sdk.Cat | sdk.Dog>()
sent.same<sdk.Pet['category'], sdk.Category | null | undefined>()
sent.same<sdk.Visit['weights'][string], number>()
sent.same<sdk.Visit['place'], [number, number]>()

async function watchArrivals() {
  let response: Response | undefined
  const watched: typeof fetch = async (request) => (response = await fetch(request))
  const { stream } = await sdk.watchArrivals({ fetch: watched, sseMaxRetryAttempts: 1 })
  for await (const data of stream) return { response, data }
}

export const calls = {
  updatePet: () => sdk.updatePet({ body: sent.pet }),
  addPet: () => sdk.addPet({ body: sent.pet }),
  findPetsByStatus: () => sdk.findPetsByStatus({ query: { status: 'sold' } }),
  findPetsByTags: () => sdk.findPetsByTags({ query: { tags: ['a', 'b'] } }),
  getPetById: () => sdk.getPetById({ path: { petId: 7 } }),
  updatePetWithForm: () => sdk.updatePetWithForm({ path: pet, body: { name: 'Max' } }),
  deletePet: () => sdk.deletePet({ path: pet }),
  uploadFile: () => sdk.uploadFile({ path: pet, query: { note: 'a' }, body: photo }),
  getInventory: () => sdk.getInventory(),
  placeOrder: () => sdk.placeOrder({ body: sent.order }),
  getOrderById: () => sdk.getOrderById({ path: order }),
  deleteOrder: () => sdk.deleteOrder({ path: order }),
  createUser: () => sdk.createUser({ body: sent.user }),
  createUsersWithListInput: () => sdk.createUsersWithListInput({ body: [sent.user] }),
  loginUser: () => sdk.loginUser({ query: sent.user }),
  logoutUser: () => sdk.logoutUser(),
  getUserByName: () => sdk.getUserByName({ path: user }),
  updateUser: () => sdk.updateUser({ path: user, body: sent.user }),
  deleteUser: () => sdk.deleteUser({ path: user }),
  addVisit: () => sdk.addVisit({ body: sent.visit }),
  changeVisit: () => sdk.changeVisit({ path: { id: sent.visitId }, body: { size: {} } }),
  searchVisits: () => sdk.searchVisits({ query: sent.search }),
  addNote: () => sdk.addNote({ body: sent.note }),
  signUp: () => sdk.signUp({ body: sent.signup }),
  addPhotos: () => sdk.addPhotos({ body: { photo, more: [photo], caption, marks } }),
  setAvatar: () => sdk.setAvatar({ body: { name: 'Ada', photo } }),
  addOwner: () => sdk.addOwner({ body: { 'owner[name]': 'Ada', 'owner[photo]': photo } }),
  getSession: () => sdk.getSession({ headers: { 'X-Branch': 3 } }),
  getReport: () => sdk.getReport(),
  getScan: () => sdk.getScan(),
  watchArrivals,
}
