import AxeBuilder from '@axe-core/playwright'
import { expect, test } from './testing/fixtures'

const PASSWORD = 'a long enough password'

async function makeAccount(page, name) {
  await page.getByLabel('Name').fill(name)
  await page.getByLabel('Email').fill(`${name}@example.org`)
  await page.getByLabel('Password').fill(PASSWORD)
  await page.keyboard.press('Enter')
}

async function signIn(page, name, password) {
  await page.getByLabel('Email').fill(`${name}@example.org`)
  await page.getByLabel('Password').fill(password)
  await page.keyboard.press('Enter')
}

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze()
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([])
}

test('someone with no link is told where to find it, and sees no form', async ({ gondola, page }) => {
  await page.goto(gondola.origin)
  await expect(page.getByText('Open the link that Gondola printed')).toBeVisible()
  await expect(page.getByLabel('Password')).toHaveCount(0)
})

test('the admin makes an account, invites someone, and removes them again', async ({ ownGondola, page }) => {
  await page.goto(ownGondola.address('/account'))
  await makeAccount(page, 'admin')
  await page.getByRole('button', { name: 'Invite someone' }).click()
  const invitation = await page.getByLabel('Invitation link').inputValue()
  await expectAccessible(page)

  const guest = await (await page.context().browser().newContext({ colorScheme: 'dark' })).newPage()
  await guest.goto(invitation)
  await expect(guest.getByLabel('Name')).toBeVisible()
  await expectAccessible(guest)
  await makeAccount(guest, 'ada')
  await expect(guest).toHaveURL(`${ownGondola.origin}/`)
  await guest.goto(invitation)
  await expect(guest.getByText('has been used')).toBeVisible()
  await guest.goto(`${ownGondola.origin}/account`)
  await expect(guest.getByRole('heading', { name: 'ada' })).toBeVisible()

  await page.reload()
  await page.getByRole('button', { name: 'Remove ada' }).click()
  await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click()
  await expect(guest).toHaveURL(/\/sign-in/)
  await guest.context().close()
})

test('a user changes the password, signs out and in, and makes an API token', async ({ ownGondola, page }) => {
  await page.goto(ownGondola.address('/account'))
  await makeAccount(page, 'admin')
  await page.getByLabel('Current password').fill(PASSWORD)
  await page.getByLabel('New password').fill('another long password')
  await page.keyboard.press('Enter')
  await expect(page.getByText('The password is changed')).toBeVisible()
  await page.getByRole('button', { name: 'Sign out' }).click()
  await expect(page).toHaveURL(/\/sign-in/)

  await page.goto(`${ownGondola.origin}/account`)
  await signIn(page, 'admin', PASSWORD)
  await expect(page.getByText('The email or the password is wrong.')).toBeVisible()
  await expectAccessible(page)
  await signIn(page, 'admin', 'another long password')
  await page.getByRole('button', { name: 'New token' }).click()
  await page.getByLabel('What it is for').fill('Nightly script')
  await page.keyboard.press('Enter')
  const headers = { authorization: `Bearer ${await page.getByLabel('Token (shown only now)').inputValue()}` }
  expect((await fetch(`${ownGondola.origin}/api/notebook`, { headers })).status).toBe(200)
})
